"""Which charts and which words: one module or folder per model, each defining `VIEW`."""
