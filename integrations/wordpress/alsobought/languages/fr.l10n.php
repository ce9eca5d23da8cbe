<?php

return array(
	'messages' => array(
		'Picked for you' => 'Choisis pour vous',
		'From your favourite categories' => 'Dans vos catégories préférées',
		'You may also like' => 'Vous aimerez aussi',
		'Goes well with this' => 'À associer avec',
		'Complete your order' => 'Complétez votre commande',
		'Buy it again' => 'Acheter à nouveau',
		'Recently viewed' => 'Vus récemment',
		'Trending now' => 'Tendances',
		'Best sellers' => 'Meilleures ventes',
		'New arrivals' => 'Nouveautés',
		'Recommended' => 'Recommandés',
	),
);
