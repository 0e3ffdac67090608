"""A provision as JavaScript. What every module shares is in templates/module."""
