// Checks a site's signed log with Go's own packages, and none of the site's code.
//
//	verifier URL [FILE...]
//
// Each file is an earlier checkpoint or a receipt. It prints the size of the tree, or fails.
package main

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net/http"
	"os"
	"strings"

	formats "github.com/transparency-dev/formats/log"
	"golang.org/x/mod/sumdb/note"
	"golang.org/x/mod/sumdb/tlog"
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

type site string

func (s site) get(path string) []byte {
	response := must(http.Get(string(s) + "/tlog/" + path))
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		log.Fatalf("%s: %s", path, response.Status)
	}
	return must(io.ReadAll(response.Body))
}

func (s site) Height() int                     { return 8 }
func (s site) SaveTiles([]tlog.Tile, [][]byte) {}

// Go's paths name the height, and those of tlog-tiles do not.
func (s site) ReadTiles(tiles []tlog.Tile) (data [][]byte, err error) {
	for _, tile := range tiles {
		data = append(data, s.get(strings.NewReplacer("tile/8/data", "tile/entries", "tile/8/", "tile/").Replace(tile.Path())))
	}
	return data, nil
}

func open(signed []byte, verifier note.Verifier) tlog.Tree {
	origin, _, _ := strings.Cut(string(signed), "\n")
	checkpoint, _, _, err := formats.ParseCheckpoint(signed, origin, verifier)
	check(err)
	return tlog.Tree{N: int64(checkpoint.Size), Hash: tlog.Hash(checkpoint.Hash)}
}

func checkReceipt(file []byte, verifier note.Verifier) tlog.Tree {
	var receipt struct {
		Checkpoint string
		Events     []struct {
			Position int64
			Parts    []any
			Proof    tlog.RecordProof
		}
	}
	check(json.Unmarshal(file, &receipt))
	tree := open([]byte(receipt.Checkpoint), verifier)
	for _, event := range receipt.Events {
		digests := ""
		for _, part := range event.Parts {
			if shown, isShown := part.(map[string]any); isShown {
				digest := sha256.Sum256([]byte(shown["salt"].(string) + shown["json"].(string)))
				part = hex.EncodeToString(digest[:])
			}
			digests += part.(string)
		}
		entry := sha256.Sum256([]byte(digests))
		check(tlog.CheckRecord(event.Proof, tree.N, tree.Hash, event.Position-1, tlog.RecordHash(entry[:])))
	}
	return tree
}

func main() {
	remote := site(os.Args[1])
	verifier := must(note.NewVerifier(strings.TrimSpace(string(remote.get("key")))))
	tree := open(remote.get("checkpoint"), verifier)
	hashes := tlog.TileHashReader(tree, remote)

	for _, leaf := range []int64{0, 255, 256, 511, 512, 65535, 65536, tree.N - 1} {
		if leaf >= tree.N {
			continue
		}
		tile := tlog.Tile{H: 8, L: -1, N: leaf / 256, W: int(min(256, tree.N-leaf/256*256))}
		bundle := must(remote.ReadTiles([]tlog.Tile{tile}))[0]
		entry := bundle[leaf%256*34+2:][:32]
		check(tlog.CheckRecord(must(tlog.ProveRecord(tree.N, leaf, hashes)), tree.N, tree.Hash, leaf, tlog.RecordHash(entry)))
	}
	for _, name := range os.Args[2:] {
		file, read := must(os.ReadFile(name)), open
		if file[0] == '{' {
			read = checkReceipt
		}
		earlier := read(file, verifier)
		check(tlog.CheckTree(must(tlog.ProveTree(tree.N, earlier.N, hashes)), tree.N, tree.Hash, earlier.N, earlier.Hash))
	}
	fmt.Println(tree.N)
}
