"""The fast tier: pieces of one kind, handled as arrays. It proves its answer or abstains."""
