"""A formula as an expression: parse, trace, evaluate, count, differentiate, typeset and export it."""
