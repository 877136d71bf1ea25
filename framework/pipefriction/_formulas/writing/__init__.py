"""An expression written out: as text, as code, as a spreadsheet's formula, or typeset."""
