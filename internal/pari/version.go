package pari

// #include "bridge.h"
import "C"

import "fmt"

// Version returns that of the libpari that is running.
func Version() string {
	code := int(C.paricfg_version_code)
	return fmt.Sprintf("%d.%d.%d", code>>16, code>>8&0xff, code&0xff)
}
