"""What each column means, from its title and its cells."""
