"""What a commentary says between its quotations: notes, layers, speakers and glosses."""
