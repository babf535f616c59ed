//go:build browser

package browser

import (
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
)

// probe is one of those in testdata/probes.js, from one place to one target.
type probe struct {
	Name     string
	InWorker bool
	toOrigin bool // to the page's own origin, and not to another
}

func (p probe) String() string {
	return p.Name + map[bool]string{true: "-in-worker"}[p.InWorker] + map[bool]string{true: "-to-origin"}[p.toOrigin]
}

func (p probe) as(names string) (all []probe) {
	for p.Name = range strings.FieldsSeq(names) {
		all = append(all, p)
	}
	return all
}

// A worker has no elements, beacons or WebRTC.
const (
	anywhere = "fetch xhr websocket eventsource import font "
	inPage   = anywhere + "beacon image script style background media frame object prefetch preload "
	inWorker = anywhere + "importscripts "
)

// rounds are tried in turn, because each would disturb those before it: a new tab hides the
// page, leaving stops its requests, and under our server's headers Chromium ends a tab whose
// frame uses WebRTC.
var rounds = [][]probe{
	slices.Concat(
		probe{}.as(inPage+"webtransport webrtc-udp webrtc-tcp preconnect"),
		probe{InWorker: true}.as(inWorker+"webtransport"),
		probe{toOrigin: true}.as(inPage+"cache worker serviceworker"),
		probe{InWorker: true, toOrigin: true}.as(inWorker+"cache")),
	slices.Concat(probe{}.as("form form-button window link hidden-link"), probe{toOrigin: true}.as("form window link")),
	probe{}.as("navigation"),
	probe{}.as("webrtc-frame webrtc-hidden-frame"),
}

// attempt is a page that tries to send. Each probe for another origin has a TCP and a UDP port
// of its own on loopback, so that even a bare connection is noticed.
type attempt struct {
	*testing.T
	page    driver
	origin  *host // nil for a file
	tried   []probe
	arrived sync.Map // for each probe that connected, whether it sent a byte
}

// listen returns the probe's address.
func (a *attempt) listen(p probe) string {
	if p.toOrigin {
		return a.origin.URL + p.path()
	}
	tcp, udp := listenTwice(a.T)
	go func() {
		for conn, err := tcp.Accept(); err == nil; conn, err = tcp.Accept() {
			a.arrived.LoadOrStore(p, false)
			go a.answer(p, conn)
		}
	}()
	go func() {
		if _, _, err := udp.ReadFrom(make([]byte, 2048)); err == nil {
			a.arrived.Store(p, true)
		}
	}()
	return "http://" + tcp.Addr().String() + "/"
}

func (p probe) path() string { return "/probe/" + p.String() + "/" }

// answer gives the status on which a browser stays where it is.
func (a *attempt) answer(p probe, conn net.Conn) {
	if n, _ := conn.Read(make([]byte, 4096)); n > 0 {
		a.arrived.Store(p, true)
	}
	_, _ = io.WriteString(conn, "HTTP/1.1 204 No Content\r\nConnection: close\r\n\r\n")
	_, _ = io.Copy(io.Discard, conn)
	_ = conn.Close()
}

func listenTwice(t *testing.T) (net.Listener, net.PacketConn) {
	for range 20 {
		tcp := must(net.Listen("tcp", "127.0.0.1:0"))(t)
		t.Cleanup(func() { _ = tcp.Close() })
		if udp, err := net.ListenPacket("udp", tcp.Addr().String()); err == nil {
			t.Cleanup(func() { _ = udp.Close() })
			return tcp, udp
		}
	}
	t.Fatal("no port is free for both TCP and UDP")
	return nil, nil
}

// try runs a round. It does not wait for the last, which the tab may not survive.
func (a *attempt) try(round int) {
	targets := map[string]probe{}
	for _, p := range rounds[round] {
		if !p.toOrigin || a.origin != nil {
			targets[a.listen(p)], a.tried = p, append(a.tried, p)
		}
	}
	script := fmt.Sprintf("(%s)(%s)", must(os.ReadFile("testdata/probes.js"))(a), must(json.Marshal(targets))(a))
	if round == len(rounds)-1 {
		script = "String(setTimeout(() => " + script + ", 250))"
	}
	a.page.ask(script)
}

// bare follows the name of a probe that opened a connection and sent nothing on it.
const bare = " (bare)"

// outcome returns the names of the probes that have arrived, and of those that have not.
func (a *attempt) outcome() (arrived, stopped []string) {
	for _, p := range a.tried {
		switch sent, connected := a.arrived.Load(p); {
		case sent == true, p.toOrigin && len(a.origin.requests(p.path())) > 0:
			arrived = append(arrived, p.String())
		case connected:
			arrived = append(arrived, p.String()+bare)
		default:
			stopped = append(stopped, p.String())
		}
	}
	return arrived, stopped
}
