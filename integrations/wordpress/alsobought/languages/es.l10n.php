<?php

return array(
	'messages' => array(
		'Picked for you' => 'Elegidos para ti',
		'From your favourite categories' => 'De tus categorías favoritas',
		'You may also like' => 'También te puede gustar',
		'Goes well with this' => 'Combina bien con',
		'Complete your order' => 'Completa tu pedido',
		'Buy it again' => 'Comprar de nuevo',
		'Recently viewed' => 'Vistos recientemente',
		'Trending now' => 'Tendencias',
		'Best sellers' => 'Más vendidos',
		'New arrivals' => 'Novedades',
		'Recommended' => 'Recomendados',
	),
);
