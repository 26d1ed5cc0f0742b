"""Great Expectations suites: reading their files, and running them on the warehouse."""
