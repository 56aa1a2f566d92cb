"""The models' kernels as WebAssembly modules, which published files run (docs/publish.md)."""
