package datafile

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

var (
	// NumPy and spreadsheets write whole numbers as 12.0, 12,00 or 1.2e+01.
	decimal = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^[+-]?\d+([.,]\d+)?([eE][+-]?\d\d?)?$`)
	})
	// One kind of mark parts the thousands. The submatches are the whole part and the fraction.
	grouped = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^([+-]?[1-9]\d{0,2}(?:,\d{3})+)(\.\d+)?$` +
			`|^([+-]?[1-9]\d{0,2}(?:\.\d{3})+)(,\d+)?$` +
			`|^([+-]?[1-9]\d{0,2}(?:['’\pZ]\d{3})+)([.,]\d+)?$`)
	})
)

// readings lists what a cell may mean, in the spelling of Go. `1,300` has two readings.
func readings(cell string) (numbers []string) {
	cell = strings.Replace(cell, "−", "-", 1)
	if _, err := strconv.ParseInt(cell, 10, 64); err == nil {
		return []string{cell}
	}
	if len(cell) > syntax.MaxDigits {
		return nil
	}
	if decimal().MatchString(cell) {
		numbers = append(numbers, strings.Replace(cell, ",", ".", 1))
	}
	if m := grouped().FindStringSubmatch(cell); m != nil {
		whole := strings.FieldsFunc(m[1]+m[3]+m[5], func(c rune) bool { return c != '-' && !unicode.IsDigit(c) })
		numbers = append(numbers, strings.Join(whole, "")+strings.Replace(m[2]+m[4]+m[6], ",", ".", 1))
	}
	return numbers
}

// integer reads a cell that has one reading, and that a whole number.
func integer(cell string) (value.Value, error) {
	if n, err := strconv.ParseInt(cell, 10, 64); err == nil {
		return value.Int(n), nil
	}
	switch numbers := readings(cell); len(numbers) {
	case 1:
		if n, ok := new(big.Rat).SetString(numbers[0]); ok && n.IsInt() {
			return value.Big(n.Num()), nil
		}
	case 2:
		return value.Value{}, fmt.Errorf("%q may have a decimal mark, or be %s: save the file with no mark between thousands", cell, numbers[1])
	}
	if strings.Contains(cell, ",") {
		return value.Value{}, fmt.Errorf("%.40q is not an integer: its comma is a decimal one, since it does not part this file's columns", cell)
	}
	return value.Value{}, fmt.Errorf("%q is not an integer", syntax.Shorten(cell, 40))
}

func looksNumeric(cell string) bool {
	cell = strings.TrimLeft(cell, `"+-−.`)
	return cell != "" && '0' <= cell[0] && cell[0] <= '9'
}
