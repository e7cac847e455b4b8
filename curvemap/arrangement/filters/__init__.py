"""What the kernel's filters need from the exact tier to cross, trace and measure equations."""
