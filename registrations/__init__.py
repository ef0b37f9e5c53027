"""Resources, assets, registrations, documents and their review."""
