"""`python -m cogjam` is the same as the `cogjam` command."""

if __name__ == "__main__":
    from .views._cli import main

    raise SystemExit(main())
