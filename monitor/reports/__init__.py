"""Documents to hand on: reports, workbooks and the words that go in them."""
