def rows(registry):
    yield "database, in the order searched", "entries", "content", "source"
    for record in registry.roughness_databases.values():
        yield f"`{record.name}`", len(record.entries), record.description, record.source
