"""The host proper: records, hook specifications, the registry, Colebrook and the flow regimes."""
