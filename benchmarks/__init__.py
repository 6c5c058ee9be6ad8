"""Each kind of work beside its baseline, on the sandbox. Run them with `npm run bench`."""
