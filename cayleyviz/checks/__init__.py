"""Backend against backend, and the paper's claims."""
