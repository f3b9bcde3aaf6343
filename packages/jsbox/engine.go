package jsbox

import (
	"embed"
	"encoding/json"
	"fmt"
	"strings"

	"modernc.org/quickjs"
)

//go:embed guest/*.js
var guest embed.FS

const (
	// The names of our modules start with this, and those of a plugin's with a slash.
	ownModule = "guest/"
	maxFrames = 4000
)

// engine is QuickJS with the guest's modules loaded, and none of the plugin's yet.
type engine struct {
	vm       *quickjs.VM
	dispatch quickjs.Value
}

func newEngine(with setup, native quickjs.HostFunc) (*engine, error) {
	vm, err := quickjs.NewVM()
	if err != nil {
		return nil, err
	}
	vm.SetMemoryLimit(uintptr(with.MemoryBytes))
	vm.SetMaxStackSize(maxFrames)
	vm.SetModuleLoader(with.Code.source, with.Code.locate)
	if err := vm.RegisterHostFunc("native", native); err != nil {
		return nil, err
	}
	e := &engine{vm: vm}
	if _, err := vm.Eval(`import { dispatch } from "./main.js"; globalThis.dispatch = dispatch;`, quickjs.EvalModule); err != nil {
		return nil, err
	}
	if err := e.drain(); err != nil {
		return nil, err
	}
	e.dispatch, err = vm.EvalValue(`{ const taken = dispatch; delete globalThis.dispatch; taken }`, quickjs.EvalGlobal)
	return e, err
}

// turn tells the guest of an event, and runs all that follows from it.
func (e *engine) turn(event string, id int, data string) error {
	if _, err := e.dispatch.Call(quickjs.UndefinedValue, event, id, data); err != nil {
		return err
	}
	return e.drain()
}

func (e *engine) drain() error {
	for {
		if ran, err := e.vm.ExecutePendingJobs(); ran == 0 || err != nil {
			return err
		}
	}
}

// locate gives a plugin only its own modules and the shim.
func (c Code) locate(_ *quickjs.VM, importer, specifier string) (string, error) {
	from, isPlugin := strings.CutPrefix(importer, "/")
	switch {
	case !isPlugin && specifier == "plugin":
		return "/" + c.Entry, nil
	case !isPlugin:
		return ownModule + strings.TrimPrefix(specifier, "./"), nil
	case Provides(specifier):
		return ownModule + "emdash.js", nil
	}
	if target := Resolve(from, specifier); target != "" {
		return "/" + target, nil
	}
	return "", fmt.Errorf("%q is not in the bundle", specifier)
}

func (c Code) source(_ *quickjs.VM, name string) (string, error) {
	path, isPlugin := strings.CutPrefix(name, "/")
	if !isPlugin {
		source, err := guest.ReadFile(name)
		return string(source), err
	}
	if source, found := c.Modules[path]; found && strings.HasSuffix(path, ".json") {
		quoted, err := json.Marshal(source)
		return "export default JSON.parse(" + string(quoted) + ")", err
	} else if found {
		return source, nil
	}
	return "", fmt.Errorf("%q is not in the bundle", path)
}
