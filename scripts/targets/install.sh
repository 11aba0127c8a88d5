# Build the Debian package and install it, which starts the service now and at every boot
command -v apt-get >/dev/null ||
	die "this needs Debian or a relative; elsewhere: ./autogen.sh && ./configure && make install"
source scripts/targets/deb.sh

# A new build replaces one of the same version, and an edited config stays without a question.
# apt would read the file as its own user, who cannot enter most home directories.
as_root apt-get install --yes --reinstall --option Dpkg::Options::=--force-confold \
	--option APT::Sandbox::User=root ./build/segmentd_*.deb

say "installed. Next:"
cat >&2 <<EOF
  sudoedit /etc/segmentd/segmentd.json    # describe your chips
  sudo systemctl reload segmentd
  sudo usermod -aG segmentd "\$USER"       # segmentctl without sudo, from your next login
EOF
