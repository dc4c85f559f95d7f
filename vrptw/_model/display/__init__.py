"""Plans and numbers as people read them: words, columns and the notebook."""
