"""A small typesetter, which reads and cuts fonts with ReportLab. It knows nothing of RF exposure.

Content becomes strips (a line, a table row, a figure), strips are stacked into pages, and only then is anything
painted. So one pass knows every page number, and time grows in step with the number of rows.
"""
