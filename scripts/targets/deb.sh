# Build the Debian package, as build/segmentd_VERSION_ARCHITECTURE.deb
need_build_packages build-essential debhelper

# From the release tarball, which keeps the packaging tools out of the checkout.
configure_flavour release
rm -rf build/deb build/segmentd_*.deb build/release/segmentd-*.tar.gz
quietly build/deb/dist.log make_flavour release dist
mkdir build/deb/source
tar -xf build/release/segmentd-*.tar.gz -C build/deb/source --strip-components 1

say "building the package"
quietly build/deb/build.log env --chdir build/deb/source \
	DEB_BUILD_OPTIONS="nocheck noautodbgsym ${DEB_BUILD_OPTIONS:-}" \
	dpkg-buildpackage --build=binary --no-sign --build-profiles=nocheck --jobs="$JOBS"
cp build/deb/segmentd_*.deb build/
say "built" build/segmentd_*.deb
