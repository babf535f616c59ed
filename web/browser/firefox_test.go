//go:build browser

package browser

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// firefox is a browser of its own, driven by Marionette, Firefox's remote protocol.
// A message is its length, a colon, and that many bytes of JSON.
type firefox struct {
	*testing.T
	conn      net.Conn
	replies   *bufio.Reader
	downloads string
}

func findFirefox(t testing.TB) string {
	for _, name := range []string{os.Getenv("FIREFOX"), "firefox-esr", "firefox"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Fatal("no Firefox: put it on PATH, or name it in FIREFOX")
	return ""
}

// preferences keeps Firefox on this machine: its own services are off, it resolves
// no name, and whatever is not for loopback goes to a proxy that refuses it.
func (f *firefox) preferences() string {
	proxy := newHost(f, http.NotFoundHandler()).Listener.Addr().(*net.TCPAddr).Port
	var text strings.Builder
	for name, value := range map[string]any{
		"marionette.port": 0, "browser.download.folderList": 2, "browser.download.dir": f.downloads,
		"browser.download.alwaysOpenPanel": false, "dom.disable_open_during_load": false, "media.peerconnection.ice.loopback": true,
		"network.proxy.type": 1, "network.proxy.failover_direct": false, "network.proxy.allow_bypass": false,
		"network.proxy.http": "127.0.0.1", "network.proxy.http_port": proxy, "network.proxy.ssl": "127.0.0.1", "network.proxy.ssl_port": proxy,
		"network.dns.forceResolve": "127.0.0.1", "network.dns.native_https_query": false, "network.trr.mode": 5,
		"network.captive-portal-service.enabled": false, "network.connectivity-service.enabled": false, "dom.push.connection.enabled": false,
		"app.normandy.enabled": false, "datareporting.policy.dataSubmissionEnabled": false, "media.gmp-manager.updateEnabled": false,
	} {
		fmt.Fprintf(&text, "user_pref(%q, %#v);\n", name, value)
	}
	return text.String()
}

func launchFirefox(t *testing.T) *firefox {
	f, profile := &firefox{T: t, downloads: t.TempDir()}, t.TempDir()
	write(t, filepath.Join(profile, "user.js"), f.preferences())
	program := exec.Command(findFirefox(t), "--headless", "--marionette", "--no-remote", "--profile", profile)
	program.Env = append(os.Environ(), "HOME="+profile, "MOZ_CRASHREPORTER_DISABLE=1")
	program.Stdout, program.WaitDelay = io.Discard, 10*time.Second // so that Wait waits for its children too
	if err := program.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = program.Process.Kill()
		_ = program.Wait()
	})
	until(t, "Firefox listens", func() bool {
		port, _ := os.ReadFile(filepath.Join(profile, "MarionetteActivePort"))
		if len(port) > 0 {
			f.conn, _ = net.Dial("tcp", "127.0.0.1:"+strings.TrimSpace(string(port)))
		}
		return f.conn != nil
	})
	t.Cleanup(func() { _ = f.conn.Close() })
	if err := f.conn.SetDeadline(time.Now().Add(6 * time.Minute)); err != nil {
		t.Fatal(err)
	}
	f.replies = bufio.NewReader(f.conn)
	f.receive() // its greeting
	f.call("WebDriver:NewSession", map[string]any{"timeouts": map[string]int{"script": 120_000}})
	return f
}

// until waits for something that must happen.
func until(t testing.TB, what string, happened func() bool) {
	t.Helper()
	for start := time.Now(); !happened(); time.Sleep(25 * time.Millisecond) {
		if time.Since(start) > 2*time.Minute {
			t.Fatalf("never true: %s", what)
		}
	}
}

func (f *firefox) receive() []byte {
	var length int
	must(fmt.Fscanf(f.replies, "%d:", &length))(f)
	message := make([]byte, length)
	must(io.ReadFull(f.replies, message))(f)
	return message
}

// call sends a command, and returns the fields of its result.
func (f *firefox) call(command string, parameters map[string]any) (result map[string]any) {
	f.Helper()
	message := must(json.Marshal([]any{0, 0, command, parameters}))(f)
	must(fmt.Fprintf(f.conn, "%d:%s", len(message), message))(f)
	var failure *struct{ Message string }
	if err := json.Unmarshal(f.receive(), &[]any{nil, nil, &failure, &result}); err != nil || failure != nil {
		f.Fatalf("%s: %v %v", command, failure, err)
	}
	return result
}

func (f *firefox) ask(script string) string {
	f.Helper()
	return fmt.Sprint(f.call("WebDriver:ExecuteScript", map[string]any{"script": "return (" + script + ")", "args": []any{}})["value"])
}

func (f *firefox) waitFor(condition string) {
	f.Helper()
	until(f, condition, func() bool { return f.ask("!!("+condition+")") == "true" })
}

// visit opens an address in a new tab, and waits until the page has loaded or failed.
func (f *firefox) visit(url string) {
	f.Helper()
	f.call("WebDriver:SwitchToWindow", map[string]any{"handle": f.call("WebDriver:NewWindow", map[string]any{"type": "tab"})["handle"]})
	f.call("WebDriver:Navigate", map[string]any{"url": url})
	f.waitFor(loaded)
}

func (f *firefox) click(selector string) {
	f.Helper()
	element := fmt.Sprintf("document.querySelector(%q)", selector+":enabled")
	f.waitFor(element)
	f.ask(element + ".click()")
}

// download presses a button, and returns the path of the file that it saves.
func (f *firefox) download(selector, name string) string {
	f.Helper()
	file := filepath.Join(f.downloads, name)
	_ = os.Remove(file)
	f.click(selector)
	until(f, name+" has arrived", func() bool {
		unfinished, _ := filepath.Glob(filepath.Join(f.downloads, "*.part"))
		info, err := os.Stat(file)
		return err == nil && info.Size() > 0 && len(unfinished) == 0
	})
	return file
}
