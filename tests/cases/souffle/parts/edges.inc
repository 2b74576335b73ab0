.once
.decl edge(a: number, b: number)
edge(1, 2).
