"""What is typed, and where. Whatever it smuggles in is called "evil"."""

import re

# Each marks one sort of text, and lists the forms' and the API's inputs that store it.
FIELDS = {
    "username": "Signup.username OrcidSignup.username FirstModerator.username"
    " InvitedSignup.username Username.username",
    "email": "Signup.email OrcidSignup.email FirstModerator.email"
    " InvitedSignup.email InvitePeople.emails NewInvitations.emails",
    "name": """FullName.display_name Signup.display_name OrcidSignup.display_name
        FirstModerator.display_name Profile.display_name Me.display_name
        InvitedSignup.display_name""",
    "affiliation": "Profile.affiliation Me.affiliation",
    "bio": "Profile.bio Me.bio",
    "held": "",
    "token": "Token.name TokenPage.name",
    "title": "NewRecord.csl RecordEdit.csl CitationEdit.csl NewSuggestion.csl ResentRecord.csl",
    "person": "",
    "date": "",
    "field": "Annotation.text AnnotationEdit.text SuggestedAnnotation.text",
    "custom": "",
    "file": "Import.file Files.file",
    "broken": "Import.text Files.text Paste.text",
    "tag": "TagNames.names TagName.name",
    "subject": """Subject.name Subject.synonyms Subject.scope_note SubjectFile.file NewSubject.name
        NewSubject.synonyms NewSubject.scope_note SubjectEdit.name SubjectEdit.synonyms
        SubjectEdit.scope_note SubjectText.text Promotion.name NewPromotion.name""",
    "variant": "NewVariantSets.text VariantSet.text NewVariantSet.spellings VariantSet.spellings",
    "spelling": "DismissedCluster.spellings Unification.chosen",
    "alias": """PersonProfile.preferred_name PersonProfile.variants PersonProfile.note
        AuthorProfileEdit.preferred_name AuthorProfileEdit.variants AuthorProfileEdit.note""",
    "page": """PageText.title PageText.text NewPage.title NewPage.text PageTextEdit.title
        PageTextEdit.text""",
    "site": """Identity.name Identity.description IdentityChange.name IdentityChange.description""",
    "editor": """Editor.name Editor.role Editor.affiliation Editor.username EditorEntry.name
        EditorEntry.role EditorEntry.affiliation EditorEntry.username""",
    "label": "FieldUse.name FieldUse.label",
    "desk": "PrivateValue.text PrivateText.text",
    "review": "Review.text NewReview.text",
    "reply": "",
    "edit": "ReviewText.text",
    "translated": "Translation.title NewTranslation.title",
    "summary": "Translation.abstract NewTranslation.abstract",
    "source": "Suggestion.reason NewSuggestion.note SuggestedAnnotation.note",
    "revision": "CitationEdit.reason Amendment.reason Revert.reason RecordEdit.reason"
    " Versioned.reason Annotation.reason AnnotationEdit.reason BulkEditReason.reason",
    "bulk": """BulkEdit.value BulkEdit.old BulkEdit.new BulkEdit.tags NewBulkEdit.value
        NewBulkEdit.old NewBulkEdit.new NewBulkEdit.tags NewBulkEdit.where NewBulkEdit.field""",
    "group": "Group.name Reveal.name NewGroup.name GroupEdit.name",
    "about": "Group.description Reveal.description NewGroup.description GroupEdit.description",
    "entry": "Entry.note EntryNote.note NewGroupEntry.note GroupNote.note",
    "private": "Note.note LibraryChange.note",
    "vote": "Vote.reason SingleBallot.reason BulkBallot.reason ImportBallot.reason",
    "report": "Report.note NewReport.note",
    "appeal": "Appeal.statement",
    "verdict": "Verdict.reason Hearing.reason",
    "ban": "Ban.reason",
    "undoing": "Withdrawal.reason ImportWithdrawal.reason Reason.reason",
    "takedown": "GroupTakedown.reason",
    "decline": "Decline.reason",
    "role": "Member.reason Appointment.reason",
    "invitation": "InvitePeople.note NewInvitations.note",
    "setting": "NewSettings.reason",
}
# These are looked up or checked, and at most shown back to whoever typed them.
NOT_STORED = """
    AdvancedSearch.all AdvancedSearch.phrase AdvancedSearch.any AdvancedSearch.none
    AdvancedSearch.title AdvancedSearch.author AdvancedSearch.container AdvancedSearch.publisher
    AdvancedSearch.keyword AdvancedSearch.tag AdvancedSearch.subject
    FieldUse.language FieldUse.between FieldUse.levels PrivateValue.name PrivateText.name
    Identity.accent Identity.contact Identity.logo Identity.favicon SiteImage.file
    EncodedSiteImage.file IdentityChange.accent IdentityChange.contact
    SubjectMove.parent SubjectMerge.into
    NewPage.slug NewPage.language PageTextEdit.version
    Settings.seen Lookups.lookup_contact
    UploadChoices.id_field LanguagesToFill.languages Unification.spellings
    PersonProfile.orcid PersonProfile.viaf PersonProfile.wikidata AuthorProfileEdit.version
    AuthorProfileEdit.orcid AuthorProfileEdit.viaf AuthorProfileEdit.wikidata
    Invitation.username Deletion.username AdminSignIn.username AdminSignIn.password NewFollow.member
    NewInvitations.language
    MemberSearch.q Ownership.username NewOwner.username SignupRule.signup_domains
    LookUp.q LookUp.url LookUp.title Fetched.fetched Filter.kind Filter.language Filter.member
    Relation.end Relation.language NewRelation.language
    Link.language EditionLink.language NewTranslation.language Vote.canned SingleBallot.canned
    BulkBallot.canned ImportBallot.canned ImportBallot.shown Receipt.receipt LookUp.identifier
    Member.name Member.username Trial.standing Trial.quality Trial.standing_options
    Rules.verified_domains
    Trial.quality_options GroupNote.version GroupEdit.version LibraryChange.version
"""

USERNAME = "-zzusernamez+@."
EMAIL = '"=zzemailz\'><evil>&"@example.org'
# For HTML, XML, headers, format strings and BibTeX. It fits a member's name.
SHORT = "\" evil='1' evil=\"1\r\nEvil:\v></script></textarea></title><evil>&%s{0}}\\"
# For Markdown, BibTeX, TeX, RIS, CSV and XML again.
LONG = (
    "\n\n[a](javascript:evil) ![a](x\"evil=\"1) <a href='javascript:evil'>\n"
    "},\nevil = {1}}\n@book{evil,\n\\input{evil}\nER  - \n\nTY  - EVIL\n"
    '",=evil,"\n=evil\n]]>--><evil/>\ufffe\x1b'
)


def short(field):
    """It starts as a formula does."""
    return f"{'=+-@'[list(FIELDS).index(field) % 4]}zz{field}z{SHORT}"


def hostile(field):
    return short(field) + LONG


def tag(serial):
    return f"=zztagz{serial}\" evil='1' evil=\"1\r><evil>&"


def marks(text):
    return set(re.findall("zz([a-z]+)z", text.lower())) & FIELDS.keys()
