"""From a provision to the form: the evaluator itself is run on symbols, and what it does is written down."""
