def rows(registry):
    yield "name", "steps"
    for name, record in registry.correlations.items():
        if record.peer_reviewed is False:
            yield f"`{name}`", "<br>".join(f"`{step}`" for step in record.formula.split("; "))
