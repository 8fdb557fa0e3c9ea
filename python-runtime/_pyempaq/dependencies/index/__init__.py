"""Find and download wheels as pip would, with no pip."""
