"""The one reader and writer of tables: CSV, TSV, text and xlsx, as people save them.

Reading (`reader.read_table`, `table.Table`, `table.Column`):

    table = read_table(
        "lines.csv",                                     # a path or a DataFrame
        {"diameter": ["bore", "D"], "flow_rate": ["flow", "Q"], "material": []},
        decimal=None, encoding=None, sheet=None, delimiter=None,   # as in `_cli.table_options`
    )

The mapping gives each key with its other names. Case, spaces, `_`, `-` and `.` do not count. The header
is the row with the most of these names. A fault of the whole file is an `InputError`.

    table.name          the file's name
    table.rows          int array: the file's own number for each data row; blank rows are left out
    table.preamble      the rows above the header
    table.columns       every `Column`, known or not: .header as typed, .name, .unit ("" if none),
                        .key (None if unknown), .cells (raw, "" if blank), .texts() (stripped)
    table.find(key)     that column or None; an error if two columns have the key
    table.require(key)  the same, but an error that lists the accepted names if there is none
    table.row_faults    {index: message} for rows whose cells do not line up with the header
    table.place(index, column)   "lines.csv, row 7, column 'Diameter [mm]'"

`table.numbers(column)` never raises for a cell. It gives `numbers.Numbers`:

    .values   float64, NaN where the cell is blank or bad
    .units    {index: unit} for the cells that carry their own, such as "1,5 mm"; others have `column.unit`
    .faults   {index: "'abc' is not a number"}; put `table.place(index, column)` in front

An index counts data rows from 0. Units are left as text, for the caller to convert.

Also here:

    decoding.read_text(path, encoding=None)     any text file, with or without a BOM, in UTF-16 too
    writer.write_table(path, rows, like=table)  CSV, TSV or xlsx, whole or not at all; text stays text
    writer.check_table_target(path, source)     before long work: the suffix, the folder, and not the input
    measurements.read_measurements(source)      measured Re, ε/D and f
"""
