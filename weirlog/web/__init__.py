"""What every page shares: access rules, navigation and number formats."""
