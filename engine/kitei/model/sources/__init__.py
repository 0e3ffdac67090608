"""How a provision points to its source: citations, the articles of a law, and the trust in each text."""
