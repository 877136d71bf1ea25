from pipefriction._base.text import span_text


def rows(registry):
    yield "name", "kind", "Re", "ε/D", "source", "unconfirmed", "constants"
    for record in sorted(registry.correlations.values(), key=lambda record: record.name):
        names = ", ".join(f"`{name}`" for name in (record.name, *record.aliases))
        spans = (span_text(span) if span else "" for span in (record.re, record.rel_roughness))
        yield (
            names,
            record.kind,
            *spans,
            record.citation,
            ", ".join(record.unconfirmed),
            len(record.constants) or "",
        )
