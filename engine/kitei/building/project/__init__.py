"""What a reviewer adds to a model: facts, tables of storeys and forces, and confirmations."""
