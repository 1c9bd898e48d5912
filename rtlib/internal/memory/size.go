package memory

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// parseSize reads a positive size such as 500M or 1.5GiB. As in GNU's tools, K
// and KiB are 1024 bytes and KB is 1000.
func parseSize(text string) (size int64, ok bool) {
	text = strings.ToUpper(strings.TrimSpace(text))
	unit := strings.TrimLeft(text, "0123456789.")
	number, err := strconv.ParseFloat(strings.TrimSuffix(text, unit), 64)
	if err != nil {
		return 0, false
	}
	if unit = strings.TrimSpace(unit); unit != "" && unit != "B" {
		power := float64(1 + strings.IndexByte("KMGT", unit[0]))
		switch suffix := unit[1:]; {
		case power == 0:
			return 0, false
		case suffix == "" || suffix == "IB":
			number *= math.Pow(1024, power)
		case suffix == "B":
			number *= math.Pow(1000, power)
		default:
			return 0, false
		}
	}
	return int64(min(number, 1<<62)), number >= 1
}

// FormatSize writes a number of bytes for people, as in "1.5 GiB".
func FormatSize(bytes float64) string {
	if bytes < 1024 {
		return fmt.Sprintf("%.0f bytes", bytes)
	}
	const prefixes = "KMGTPE"
	i := 0
	for bytes /= 1024; bytes >= 1024 && i < len(prefixes)-1; bytes /= 1024 {
		i++
	}
	return fmt.Sprintf("%.1f %ciB", bytes, prefixes[i])
}
