"""What the kernel's filters need from the exact tier to follow a foreign arc."""
