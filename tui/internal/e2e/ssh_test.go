package e2e

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strings"
	"testing"
)

const sshd = "/usr/sbin/sshd"

// serve starts an OpenSSH server on loopback with keys of its own, and returns the client's arguments.
func serve(t *testing.T, h *home) []string {
	if _, err := os.Stat(sshd); err != nil {
		if os.Getenv("FUSHA_REQUIRE_SSH") != "" {
			t.Fatal(err)
		}
		t.Skip("openssh-server is not installed")
	}
	_ = os.MkdirAll("/run/sshd", 0o755) // a server run by root needs it
	in := func(name string) string { return filepath.Join(h.dir, name) }
	for _, key := range []string{"host", "client"} {
		check(exec.Command("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", in(key)).Run())
	}
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	address := listener.Addr().(*net.TCPAddr)
	check(listener.Close())
	check(os.WriteFile(in("known"), fmt.Appendf(nil, "[127.0.0.1]:%d %s", address.Port, must(os.ReadFile(in("host.pub")))), 0o600))
	check(os.WriteFile(in("config"), fmt.Appendf(nil,
		"ListenAddress %s\nHostKey %s\nAuthorizedKeysFile %s\nPidFile none\nStrictModes no\nUsePAM no\nPasswordAuthentication no\nKbdInteractiveAuthentication no\n",
		address, in("host"), in("client.pub")), 0o600))
	server := h.start(exec.Command(sshd, "-D", "-e", "-f", in("config")))
	server.sees("Server listening")
	return []string{
		"-t", "-F", "none", "-p", fmt.Sprint(address.Port), "-i", in("client"), "-o", "IdentitiesOnly=yes", "-o", "BatchMode=yes",
		"-o", "UserKnownHostsFile=" + in("known"), must(user.Current()).Username + "@127.0.0.1",
	}
}

func TestADroppedSSHConnectionLosesNothing(t *testing.T) {
	h := newHome(t, sample)
	args := append(serve(t, h), fmt.Sprintf("echo $$ >'%[1]s/pid'; exec env HOME='%[1]s' LANG=C.UTF-8 '%s' '%s'", h.dir, binary, h.path))
	client := h.start(exec.Command("ssh", args...)).sees("record 1 of 2").send(down, "Dru i but").sees("Dru i butLisi")
	client.kill()
	status := "/proc/" + strings.TrimSpace(string(must(os.ReadFile(h.dir+"/pid")))) + "/status"
	h.await(func() bool {
		state, err := os.ReadFile(status)
		return err != nil || strings.Contains(string(state), "zombie")
	}, func() string { return "the editor outlives its connection" })
	h.expect(sample)
	h.start(exec.Command("ssh", args...)).sees("Recover unsaved edits?", "127.0.0.1").send("\r").sees("Recovered").send("ë: ", ctrlS).sees("Saved").send(ctrlQ).exits(0)
	h.expect(strings.Replace(sample, "$aLisi$2", "$aDru i butë: Lisi$2", 1))
}
