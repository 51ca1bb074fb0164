package cpf

import (
	"bufio"
	"encoding/xml"
	"strconv"
	"strings"
)

// node is an element with children or, without a tag, finished markup followed by children.
// Terms and rules are finished once and shared, which keeps a long proof small until it is written.
// The zero node is nothing at all.
type node struct {
	tag      string
	markup   string
	children []node
}

func element(tag string, children ...node) node { return node{tag: tag, children: children} }

func sequence(nodes ...node) node { return node{children: nodes} }

// each is the sequence of the nodes for some values.
func each[T any](values []T, spell func(T) node) node {
	nodes := make([]node, len(values))
	for i, value := range values {
		nodes[i] = spell(value)
	}
	return sequence(nodes...)
}

func text(tag, content string) node {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(content)) // a builder never fails
	return node{markup: "<" + tag + ">" + escaped.String() + "</" + tag + ">"}
}

func number[N ~int | ~int64](tag string, n N) node { return text(tag, strconv.FormatInt(int64(n), 10)) }

// positions lists indices, counted from 0, as CPF counts them.
func positions(indices []int) node {
	return each(indices, func(i int) node { return number("position", i+1) })
}

// finished returns the same XML as one piece of markup.
func (n node) finished() node {
	var markup strings.Builder
	out := bufio.NewWriterSize(&markup, 64)
	n.write(out)
	_ = out.Flush() // a builder never fails
	return node{markup: markup.String()}
}

// write leaves errors to the Flush of out.
func (n node) write(out *bufio.Writer) {
	switch {
	case n.tag == "":
		_, _ = out.WriteString(n.markup)
	case len(n.children) == 0:
		_, _ = out.WriteString("<" + n.tag + "/>")
		return
	default:
		_, _ = out.WriteString("<" + n.tag + ">")
	}
	for _, child := range n.children {
		child.write(out)
	}
	if n.tag != "" {
		_, _ = out.WriteString("</" + n.tag + ">")
	}
}
