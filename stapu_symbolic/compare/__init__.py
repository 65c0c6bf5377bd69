"""One mission on our engines, Storm's and two routing solvers, each in a process of its own."""
