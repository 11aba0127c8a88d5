# Make the release tarball, and check that it builds, passes and installs on its own
need_build_packages libcmocka-dev
make_flavour release distcheck
