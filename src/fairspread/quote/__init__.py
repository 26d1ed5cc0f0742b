"""Price a prospective loan from the published output, with the models of the nightly build."""
