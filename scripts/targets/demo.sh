# Try it with no hardware: simulated chips, drawn in the terminal, and a private broker
need_build_packages mosquitto mosquitto-clients socat
make_flavour release
exec scripts/demo/demo.sh build/release
