"""Commands that give a verdict: of a member, a schedule, a project or a building."""
