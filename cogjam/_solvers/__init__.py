"""The optimal solvers. The chapter "Fast solvers and their bounds" explains how they work."""
