// Package service has what a Go server would call, generated from service.bl.
package service

//go:generate go -C ../.. run ./cmd/bl2go -pkg service -o bench/service/service_gen.go bench/service/service.bl
