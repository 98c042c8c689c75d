"""Who may use the dashboard. `gate.Gate` stands before every request, and tells the pages."""
