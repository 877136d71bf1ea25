def rows(registry):
    yield "model", "fittings", "method", "source"
    for record in registry.fitting_models.values():
        yield f"`{record.name}`", len(record.fittings), record.description, record.source
