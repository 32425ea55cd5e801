"""What editors say of a person: a preferred name, variants, a note and authority ids."""
