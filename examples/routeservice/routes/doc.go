// Package routes finds ways through a road map. It is generated from routes.bl.
package routes

//go:generate go tool bl2go -o routes_gen.go routes.bl
