package resolve

import (
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
)

// topLevel resolves a statement that stands outside all blocks.
func (r *pass) topLevel(stmt syntax.Stmt) (Statement, error) {
	r.current, r.frame = Statement{Stmt: stmt}, frameInfo{}
	if err := r.report(r.statement(stmt)); err != nil {
		return Statement{}, err
	}
	r.current.Slots = r.frame.slots
	if r.prompt {
		r.current.Unresolved, r.deferred = r.deferred, nil
	}
	return r.current, r.checkPending()
}

func (r *pass) block(b syntax.Block) error {
	r.blocks++
	r.depth++
	defer func() { r.blocks--; r.depth-- }()
	for _, stmt := range b.Stmts {
		if err := r.report(r.statement(stmt)); err != nil {
			return err
		}
	}
	return nil
}

func (r *pass) loop(body syntax.Block) error {
	r.frame.loops++
	defer func() { r.frame.loops-- }()
	return r.block(body)
}

func (r *pass) statement(stmt syntax.Stmt) error {
	r.frame.deepest = max(r.frame.deepest, r.depth)
	r.extent = stmt.Extent()
	switch stmt := stmt.(type) {
	case *syntax.Show:
		r.start = stmt.Start
		return r.expr(stmt.X)
	case *syntax.Assign:
		if err := r.expr(stmt.Value); err != nil {
			return err
		}
		if r.blocks == 0 { // `k = k + 1` cannot be the first mention of k
			if err := r.checkPending(); err != nil {
				return err
			}
		}
		return r.target(stmt.Target, false)
	case *syntax.Command:
		return r.command(stmt)
	case *syntax.If:
		err := r.exprs(stmt.Conds...)
		for i := 0; err == nil && i < len(stmt.Blocks); i++ {
			err = r.block(stmt.Blocks[i])
		}
		return err
	case *syntax.For:
		if err := r.exprs(stmt.X, stmt.By); err != nil {
			return err
		}
		if err := r.pushLoop(stmt.Vars, stmt.Span); err != nil {
			return err
		}
		defer r.popLoop(stmt.Vars)
		return r.loop(stmt.Body)
	case *syntax.While:
		if err := r.expr(stmt.Cond); err != nil {
			return err
		}
		return r.loop(stmt.Body)
	case *syntax.Def:
		return r.function(stmt)
	case *syntax.Branch:
		if r.frame.loops == 0 {
			return show.Errorf(stmt.Start, "`%s` stands in no loop", r.sources.Text(stmt.Span))
		}
	case *syntax.Return:
		if r.frame.level == 0 {
			return show.Errorf(stmt.Start, "`return` stands in no function")
		}
		return r.expr(stmt.X)
	}
	return nil
}

func (r *pass) function(def *syntax.Def) error {
	if err := r.target(def.Name, false); err != nil {
		return err
	}
	outer := r.frame
	r.frame = frameInfo{level: outer.level + 1}
	var locals []*syntax.Name
	defer func() {
		for _, name := range locals {
			r.popLocal(name)
		}
		r.frame = outer
	}()
	declare := func(name *syntax.Name) bool {
		if l := r.locals[name.Text]; l != nil && l.Level == r.frame.level {
			return false
		}
		r.pushLocal(name, def.Span)
		locals = append(locals, &syntax.Name{Text: name.Text, Local: name.Local})
		return true
	}
	for _, param := range def.Params {
		if !declare(param) {
			return show.Errorf(param.At, "two parameters have the name %s", show.Quote(param.Text))
		}
	}
	r.assigned(def.Body, declare)
	err := r.block(def.Body)
	def.Slots, def.Depth = r.frame.slots, r.frame.deepest-r.depth+1
	return err
}

// assigned calls found with each name that a function's block assigns: these are its local names.
func (r *pass) assigned(block syntax.Block, found func(*syntax.Name) bool) {
	for _, stmt := range block.Stmts {
		var target syntax.Expr
		var inner []syntax.Block
		switch stmt := stmt.(type) {
		case *syntax.Assign:
			target = stmt.Target
		case *syntax.Def:
			target = stmt.Name
		case *syntax.Command:
			if inner = stmt.Blocks; len(stmt.Args) > 0 && r.table.Commands[r.table.Rows(stmt.Name)[0]].Syntax.HasAny(interp.Assigns) {
				target = stmt.Args[0]
			}
		case *syntax.If:
			inner = stmt.Blocks
		case *syntax.For:
			inner = []syntax.Block{stmt.Body}
		case *syntax.While:
			inner = []syntax.Block{stmt.Body}
		}
		if name := syntax.TargetName(target); name != nil {
			found(name)
		}
		for _, b := range inner {
			r.assigned(b, found)
		}
	}
}
