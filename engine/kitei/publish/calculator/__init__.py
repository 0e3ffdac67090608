"""The calculator on a provision's page. Its own scripts are in templates/calculator."""
