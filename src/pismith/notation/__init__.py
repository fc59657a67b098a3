"""Text in, through one grammar, and text out, in five dialects."""
