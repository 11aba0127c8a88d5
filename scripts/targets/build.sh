# Build segmentd and segmentctl in build/release; arguments go to make
need_build_packages
make_flavour release "$@"
