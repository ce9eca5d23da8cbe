<?php

return array(
	'messages' => array(
		'Picked for you' => 'Persönliche Empfehlungen',
		'From your favourite categories' => 'Aus den Lieblingskategorien',
		'You may also like' => 'Ähnliche Produkte',
		'Goes well with this' => 'Passt gut dazu',
		'Complete your order' => 'Passend zur Bestellung',
		'Buy it again' => 'Erneut kaufen',
		'Recently viewed' => 'Zuletzt angesehen',
		'Trending now' => 'Gerade beliebt',
		'Best sellers' => 'Bestseller',
		'New arrivals' => 'Neuheiten',
		'Recommended' => 'Empfohlen',
	),
);
