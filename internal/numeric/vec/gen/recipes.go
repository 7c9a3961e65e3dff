package main

import (
	"bytes"
	"fmt"
	"strings"
)

// writeRecipes writes, for each kernel, the function that adds its operations to a graph of package fuse.
func writeRecipes(path string, kernels []*kernel) error {
	var out bytes.Buffer
	out.WriteString(header + "import \"github.com/rarepath/rarepath/internal/numeric/fuse\"\n\nvar recipes = [len(loops)]func(cook){\n")
	for _, k := range kernels {
		fmt.Fprintf(&out, "recipe%s,\n", k.title())
	}
	out.WriteString("}\n")
	for _, k := range kernels {
		fmt.Fprintf(&out, "\nfunc recipe%s(c cook) {\n", k.title())
		names := k.names()
		for _, v := range k.body {
			var args []string
			for _, arg := range v.args {
				if args = append(args, names[arg]); arg.op == opConstant {
					args[len(args)-1] = fmt.Sprintf("c.Constant(%#x)", arg.bits)
				}
			}
			switch list := strings.Join(args, ", "); v.op {
			case opStore:
				fmt.Fprintf(&out, "c.store(%d, %s)\n", v.operand.index, list)
			case opLoad:
				fmt.Fprintf(&out, "%s := c.load(%d, %d)\n", names[v], v.operand.index, v.bits)
			case opFetch:
				fmt.Fprintf(&out, "%s := c.fetch(%d, %s, %d)\n", names[v], v.operand.index, list, v.bits)
			default:
				fmt.Fprintf(&out, "%s := c.Apply(fuse.%s, %d, %s)\n", names[v], v.op, v.bits, list)
			}
		}
		out.WriteString("}\n")
	}
	return writeFormatted(path, &out)
}
