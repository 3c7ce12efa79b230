from nextevent.cli import main

main()
