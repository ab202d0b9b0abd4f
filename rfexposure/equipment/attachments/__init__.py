"""The files that an EUT keeps: imported sheets, datasheets and other laboratories' reports."""
