"""`python -m gdm` is the same as `gdm`."""

from gdm.cli.main import main

if __name__ == "__main__":
    main()
