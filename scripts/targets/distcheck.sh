# Make the release tarball, and check that it builds, passes and installs on its own
need_test_packages
make_flavour release distcheck
