"""`python -m logic_lgg`."""

from logic_lgg.cli import main

if __name__ == "__main__":
    main()
