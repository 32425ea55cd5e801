from bibliography.models.bulk_edits import BulkEdit, BulkEditItem
from bibliography.models.citations import Citation
from bibliography.models.discovery import AuthorshipClaim, Follow
from bibliography.models.duplicates import LikelyPair
from bibliography.models.groups import Group, GroupEntry, Membership
from bibliography.models.harvests import HarvestedRecord, HarvestSource
from bibliography.models.identifiers import RegistryCheck
from bibliography.models.identity import Editor, SiteImage
from bibliography.models.library import LibraryEntry
from bibliography.models.likely_people import PersonPair
from bibliography.models.likeness import LikenessKey
from bibliography.models.merges import Merge, PersonMerge
from bibliography.models.people import Attribution, Credit, Person
from bibliography.models.ratings import Dimension, DimensionScore, Mark, Rating
from bibliography.models.relations import ImportedKey, RelationOffer, WaitingLink, WorkRelation
from bibliography.models.reviews import Review, ReviewEdit
from bibliography.models.revisions import Revision, Suggestion
from bibliography.models.search import IndexCounter, VariantKey, VariantSet
from bibliography.models.site_fields import AnnotationSource, FieldRun, PrivateValue, SiteField
from bibliography.models.site_pages import PageVersion, SitePage
from bibliography.models.source_ids import IdField, SourceId
from bibliography.models.spellings import DismissedCluster
from bibliography.models.subject_proposals import SubjectProposal
from bibliography.models.subjects import Classification, Subject, SubjectTreeStamp
from bibliography.models.tags import Tag, Tagging
from bibliography.models.translations import MachineTranslation, Translation
from bibliography.models.uploads import Upload, UploadEntry, UploadFile

__all__ = [
    "AnnotationSource",
    "Attribution",
    "AuthorshipClaim",
    "BulkEdit",
    "BulkEditItem",
    "Citation",
    "Classification",
    "Credit",
    "Dimension",
    "DimensionScore",
    "DismissedCluster",
    "Editor",
    "FieldRun",
    "Follow",
    "Group",
    "GroupEntry",
    "HarvestSource",
    "HarvestedRecord",
    "IdField",
    "ImportedKey",
    "IndexCounter",
    "LibraryEntry",
    "LikelyPair",
    "LikenessKey",
    "MachineTranslation",
    "Mark",
    "Membership",
    "Merge",
    "PageVersion",
    "Person",
    "PersonMerge",
    "PersonPair",
    "PrivateValue",
    "Rating",
    "RegistryCheck",
    "RelationOffer",
    "Review",
    "ReviewEdit",
    "Revision",
    "SiteField",
    "SiteImage",
    "SitePage",
    "SourceId",
    "Subject",
    "SubjectProposal",
    "SubjectTreeStamp",
    "Suggestion",
    "Tag",
    "Tagging",
    "Translation",
    "Upload",
    "UploadEntry",
    "UploadFile",
    "VariantKey",
    "VariantSet",
    "WaitingLink",
    "WorkRelation",
]
