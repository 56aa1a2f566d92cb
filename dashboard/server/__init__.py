"""The process: sockets, the event loop, and slow jobs."""
