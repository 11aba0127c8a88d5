# Debian systems of other releases than this machine's, made once and kept in build/roots/NAME.

# need_root NAME SUITE PACKAGE...: a minimal Debian SUITE with these packages.
need_root() {
	local root=build/roots/$1 suite=$2 wanted="${*:2}"
	shift 2
	need_packages mount util-linux
	[[ -d $root && -f $root.made && $(<"$root.made") == "$wanted" ]] && return

	need_packages mmdebstrap debian-archive-keyring
	say "making $root, a Debian $suite"
	rm -f "$root.made"
	as_root rm -rf --one-file-system "$root"
	# In a mount namespace of its own, so that even an interrupted run leaves nothing mounted.
	quietly "$root.log" as_root unshare --mount \
		mmdebstrap --mode=root --variant=apt --include="$*" "$suite" "$root"
	echo "$wanted" >"$root.made"
}

# in_root NAME [VARIABLE=VALUE...] COMMAND...: nothing else of our environment goes along.
in_root() {
	as_root scripts/enter-root.sh "build/roots/$1" env "${@:2}"
}

# pip_in_root NAME VENV ARGUMENT...: `pip install` into VENV, a path inside the root. That pip
# trusts the authorities that this machine trusts, and has its settings and proxies.
pip_in_root() {
	local name=$1 venv=$2 root=build/roots/$1 variable file settings=()
	local system=/etc/ssl/certs/ca-certificates.crt bundle=/etc/ssl/host-authorities.crt
	shift 2

	need_packages ca-certificates
	for variable in "${!PIP_@}" {http,https,no}_proxy {HTTP,HTTPS,NO}_PROXY; do
		[[ ! -v $variable ]] || settings+=("$variable=${!variable}")
	done
	as_root install -D -m 644 "${PIP_CERT:-${SSL_CERT_FILE:-$system}}" "$root$bundle"
	for file in /etc/pip.conf /etc/resolv.conf /etc/hosts; do
		[[ ! -f $file ]] || as_root cp --remove-destination "$file" "$root$file"
	done

	[[ -x $root$venv/bin/pip ]] || in_root "$name" python3 -m venv "$venv"
	quietly "$root.pip.log" in_root "$name" "${settings[@]}" "PIP_CERT=$bundle" \
		"$venv/bin/pip" install --disable-pip-version-check --no-compile "$@"
}
