"""What a model leaves to be measured: storeys, directions, clear lengths, spans and drawings."""
